"""The certificate document: encoding, saving, checking and rendering it."""
