"""The server's memory and limits, which all its visitors share."""
