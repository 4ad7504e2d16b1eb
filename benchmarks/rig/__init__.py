"""What the speed and fault trials share: real processes and servers, all on this machine."""
