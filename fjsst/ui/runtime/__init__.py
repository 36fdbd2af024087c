"""What belongs to the server: its launch, its caps and the work beside the pages."""
