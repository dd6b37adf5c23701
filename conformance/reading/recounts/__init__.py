"""Reading a log of recounts into slides and their counts."""
