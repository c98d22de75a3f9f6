"""Files by SFTP: the folders of our own server, and visits to outside ones."""
