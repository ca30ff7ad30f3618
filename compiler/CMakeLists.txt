mlv_layer(problem problem PUBLIC mlv_grammar)
mlv_layer(model model PUBLIC mlv_problem)
mlv_layer(lowering lowering PUBLIC mlv_model PRIVATE mlv_utf8proc)
mlv_layer(formats formats PUBLIC mlv_lowering PRIVATE nlohmann_json::nlohmann_json)

# A fused multiply-add rounds differently, and a seed must give the same sample on every platform.
set_source_files_properties(problem/sampling.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=off)
