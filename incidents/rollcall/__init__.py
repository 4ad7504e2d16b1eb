"""A roll call (一斉照会): a prefecture puts the same few questions to everyone at once."""
