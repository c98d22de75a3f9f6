"""Our SFTP server. It speaks the protocol; `ingest.sftp` says what the folders hold."""
