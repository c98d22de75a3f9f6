"""The notification list, mail choices and webhooks, for the portal and the admin alike."""
