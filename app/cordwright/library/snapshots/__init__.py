"""Snapshots of the rack: taking, keeping, recalling and exporting them."""

ENDING = ".snapshot.zip"
