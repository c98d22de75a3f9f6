"""Long work for a tenant, done by a worker."""
