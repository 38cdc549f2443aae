"""The screens that learners use."""
