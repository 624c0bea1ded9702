"""Stand-ins for two other packages, so that a program switches by changing one import.

    from hayrake.compat import ahocorasick
    from hayrake.compat import flashtext

The manual lists where they differ from the originals.
"""
