"""The layout shared by all pages: navigation, the sidebar and styles."""
