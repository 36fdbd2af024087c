"""The Instance page: see and edit the shop in tables, and download it."""
