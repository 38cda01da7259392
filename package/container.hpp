// One ZIP, 7z or set of CABs. Failures throw PackageError.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <variant>
#include <vector>

#include "package/limits.hpp"
#include "package/region.hpp"

namespace winppd {

/// A member's bytes, which match its size and checksum, or why there are none.
using Unpacked = std::variant<Region, PackageError>;

/// Throws the error, if that is what it holds.
std::string bytes_of(const Unpacked& member);

class Container {
 public:
  struct Header {
    std::string name;  ///< UTF-8, with forward slashes. It is only ever text.
    std::uint64_t size = 0;
    bool is_file = true, is_encrypted = false;
  };

  Container() = default;
  Container(const Container&) = delete;
  Container& operator=(const Container&) = delete;
  virtual ~Container() = default;

  [[nodiscard]] const std::vector<Header>& headers() const { return headers_; }
  /// Whether the way to a member leads through those before it.
  [[nodiscard]] virtual bool is_solid() const = 0;
  /// Answers for each of `wanted`, which are ascending indexes of headers.
  virtual std::map<std::size_t, Unpacked> unpack(const std::vector<std::size_t>& wanted, Store& store) = 0;

 protected:
  /// Checks the limits.
  void add(Header header);

 private:
  std::vector<Header> headers_;
  std::uint64_t bytes_ = 0;
};

/// Finds a further cabinet of a split set, by its file name.
using FindPart = std::function<std::optional<Region>(const std::string& name)>;

/// By the first bytes. A program counts, since it may hold one.
bool may_be_container(std::string_view start);

/// Null for a program that holds none.
std::unique_ptr<Container> open_container(const Region& region, const FindPart& find_part);

/// These two are in archive.cpp and cabinet.cpp.
std::unique_ptr<Container> open_archive(const Region& region);
std::unique_ptr<Container> open_cabinet(const Region& region, const FindPart& find_part);

}  // namespace winppd
