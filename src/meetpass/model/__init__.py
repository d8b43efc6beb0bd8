"""The frozen instance: a network, journeys and times, in positions and whole seconds."""
