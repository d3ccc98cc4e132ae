"""Tables of the free electron fraction."""
