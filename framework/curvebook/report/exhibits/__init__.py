"""The documents' tables. Each layout stands here once, and its words in templates/aar/exhibits.yaml.

Their signs are a reader's: income is positive, and so are liabilities issued and assets held.
"""
