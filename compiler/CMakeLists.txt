mlv_layer(problem problem PUBLIC mlv_grammar)
mlv_layer(lowering lowering PUBLIC mlv_problem)
mlv_layer(formats formats PUBLIC mlv_lowering PRIVATE nlohmann_json::nlohmann_json)
