"""`dispatch forecast`: what will happen, from where the trains are now."""
