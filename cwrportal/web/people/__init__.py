"""Pages about people that the portal and the admin share."""
