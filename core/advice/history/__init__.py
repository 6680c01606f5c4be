"""The plan in the markets as they really were."""
