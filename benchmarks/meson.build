executable('benchmark-speed', 'speed.c', dependencies: core_dep)

subdir('paper')
