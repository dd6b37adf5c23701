"""What a heading, a label or a sentence means. Each function takes a text and knows nothing of tables."""
