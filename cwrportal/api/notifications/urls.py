from django.urls import URLPattern, path

from cwrportal.api.notifications import inbox, webhooks

routes: list[URLPattern] = [
    path("notifications/", inbox.Notifications.as_view(), name="notifications"),
    path("notifications/read/", inbox.Read.as_view(), name="read_notifications"),
    path("mail-choices/", inbox.MailChoices.as_view(), name="mail_choices"),
    path("webhooks/", webhooks.Webhooks.as_view(), name="webhooks"),
    path("webhooks/<int:id>/", webhooks.OneWebhook.as_view(), name="webhook"),
    path("webhooks/<int:id>/secret/", webhooks.Secret.as_view(), name="rotate_webhook"),
    path("webhooks/<int:id>/test/", webhooks.Test.as_view(), name="test_webhook"),
    path("webhooks/<int:id>/deliveries/", webhooks.Deliveries.as_view(), name="webhook_deliveries"),
    path("webhooks/<int:id>/replay/", webhooks.Replay.as_view(), name="replay_webhook"),
]
