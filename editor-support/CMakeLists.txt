mlv_layer(layout layout PUBLIC mlv_grammar)
mlv_layer(server server PUBLIC mlv_layout mlv_lowering nlohmann_json::nlohmann_json)
target_compile_definitions(mlv_server PUBLIC MLV_VERSION="${PROJECT_VERSION}")
mlv_program(mlv-lsp server/main.cpp mlv_server)
