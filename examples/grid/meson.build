# CC=clang-22 meson setup build [-Db_lto=true] [-Dsymrange_options=no-version,budget=100]
project('grid', 'c', default_options: ['buildtype=release'])

plugin = dependency('symrange').get_variable(pkgconfig: 'plugin')
options = '-symrange-options=' + get_option('symrange_options')

# Meson takes two flags that end in .so for libraries, and adds linker flags that Clang warns of.
add_project_arguments('-fplugin=' + plugin, '-fpass-plugin=' + plugin, '-mllvm=' + options,
                      '-Qunused-arguments', language: 'c')
if get_option('b_lto')
  add_project_link_arguments('-fuse-ld=lld', '-Wl,--load-pass-plugin=' + plugin,
                             '-Wl,-mllvm=-load=' + plugin,
                             '-Wl,-mllvm=' + options.replace(',', ';'), language: 'c')
endif

executable('grid', 'main.c', 'element.c')
