"""One layout of the train graph, and the pictures, pages and sheets made from it."""
