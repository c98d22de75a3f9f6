"""What leaves the site: notifications, mail, webhooks and files."""
