"""The work of all tenants as the operator sees it: states and ages, and nothing of what it holds."""
