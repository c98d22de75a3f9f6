"""What the installation tells its operator: logs, signs of life, queues, faults and metrics."""
