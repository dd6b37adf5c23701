"""Modules, commands, answer sheets and workbooks, behind one interface."""
