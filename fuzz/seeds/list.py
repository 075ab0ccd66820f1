A t
# t
t: list = np.array([1.0e+00, 0x2_0, 3], dtype=int)
s = '''x'''
