"""What the user wrote: its keys, defaults and names, and the instance that it resolves to."""
