"""The screens on which a teacher chooses, makes and corrects handwriting schemes."""
