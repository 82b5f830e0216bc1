"""Work in the background. Our tables say what is to do, and huey hands it to the workers."""
