"""Each chapter's own bookkeeping: its settings, side experiments and tables."""
