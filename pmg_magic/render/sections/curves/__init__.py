"""What a report shows of curves: their places, the sums over them, cluster pictures and component groups."""
