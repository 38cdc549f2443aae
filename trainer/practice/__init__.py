"""One attempt from first stroke to result, and the coach."""
