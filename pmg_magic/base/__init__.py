"""What every package needs: errors, limits, progress, and the phrases of messages."""
