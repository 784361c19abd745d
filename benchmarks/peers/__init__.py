"""The systems that Askline is compared with. They need the `bench` extra."""
