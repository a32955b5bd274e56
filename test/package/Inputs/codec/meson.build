project('codec', 'c')
executable('app', 'main.c', 'codec.c', c_args: '-DGREETING="sum"')
