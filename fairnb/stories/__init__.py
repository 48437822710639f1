"""What the player tells, scene by scene: the two algorithms, the shift, and giving items back."""
