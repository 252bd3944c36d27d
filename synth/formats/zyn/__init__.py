"""ZynAddSubFX and Yoshimi files to the model. Their 0-127 codes and quirks end here."""
