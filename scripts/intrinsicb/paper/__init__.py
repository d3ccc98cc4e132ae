"""The paper's own curves, table and claims."""
