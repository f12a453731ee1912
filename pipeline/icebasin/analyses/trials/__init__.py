"""What ice resistance do the ship's own trials show?"""
