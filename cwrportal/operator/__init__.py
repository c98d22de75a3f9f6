"""Pages for whoever runs the site. They show no tenant's data."""
