// Turns the PPD library's options into Windows' features, with the merges and conversions that Windows makes.
#pragma once

#include <unordered_map>
#include <vector>

#include "attrs/model/model.hpp"

namespace winppd {

class FeatureList {
 public:
  explicit FeatureList(const Document& document) : document_(document) {}

  /// One keyword may come in several parts.
  void add(const LibraryPpd::Option& part);
  /// `model` has its facts by now.
  std::vector<Feature> finish(const Model& model) &&;

 private:
  struct Placed {
    Feature feature;
    const Entry* start = nullptr;  ///< Its first entry, which gives the file order.
  };

  Feature& find_or_create(std::string_view keyword, const Entry* start);
  void convert_manual_feed();
  void convert_custom_page_size(const Fact& custom);

  const Document& document_;
  std::unordered_map<std::string_view, Placed> features_;
};

}  // namespace winppd
