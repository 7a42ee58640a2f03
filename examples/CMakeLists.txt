# The examples link the shared library, so they can use only what is public.
foreach(example audit thick_cylinder)
  add_executable(example_${example} ${example}.c)
  target_link_libraries(example_${example} PRIVATE knotwise::knotwise m)
endforeach()

add_test(NAME example_thick_cylinder COMMAND example_thick_cylinder)

# The three faults of testdata/README.md that are worse than a jump in curvature.
add_test(NAME example_audit COMMAND example_audit ${PROJECT_SOURCE_DIR}/testdata/fairing.stp)
set_tests_properties(example_audit PROPERTIES PASS_REGULAR_EXPRESSION
  "^kink in spline [^\n]*\nkink between [^\n]* 1.5[0-9]* degrees\ngap between [^\n]* 0.15[0-9]* mm[^\n]*\n$")
