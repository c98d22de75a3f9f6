"""SSH keys for our SFTP server, and the servers of outside recipients."""
