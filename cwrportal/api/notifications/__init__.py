"""Notifications, mail choices and webhooks."""
