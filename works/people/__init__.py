"""How people and publishers join, what they are trusted with, and how they leave."""
