"""Every option once: its type, default and help, from which come the study key, the flag and the keyword."""
