"""What a good tutor sees in wrong answers: an error carried forward, or a typical mistake."""
