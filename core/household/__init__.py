"""All that is known of a client. The models read it; it knows none of them."""
