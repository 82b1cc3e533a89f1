"""What a policy may know of the thing it maximises."""
