"""What the portal, the admin and the API share."""
