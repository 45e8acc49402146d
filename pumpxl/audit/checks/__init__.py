"""What an audit looks for, one module for each family of findings."""
