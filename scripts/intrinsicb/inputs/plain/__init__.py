"""Plain text and values, and the messages about them."""
