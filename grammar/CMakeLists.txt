mlv_layer(grammar . PUBLIC fmt::fmt PRIVATE taocpp::pegtl ZLIB::ZLIB)
