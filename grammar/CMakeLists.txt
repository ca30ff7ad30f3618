mlv_layer(grammar . PUBLIC fmt::fmt PRIVATE taocpp::pegtl ZLIB::ZLIB nlohmann_json::nlohmann_json)
