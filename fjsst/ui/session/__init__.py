"""What belongs to one visitor: the workspace, and the links that restore it."""
