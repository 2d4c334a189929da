executable('benchmark-speed', 'speed.c', dependencies: core_dep)
executable('benchmark-views', 'views.c', dependencies: [render_dep, support_dep])

subdir('paper')
executable('benchmark-hand', 'hand.c', dependencies: core_dep)
