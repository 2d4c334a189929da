# The geometry of the views. What OpenGL draws is tested from outside, in tests/python.
foreach name : ['camera', 'pick', 'rig']
  program = executable('test-' + name, 'test-' + name + '.c',
    dependencies: [render_dep, support_dep])
  test(name, program, env: test_env, protocol: 'tap', suite: 'render', timeout: 300)
endforeach
