// Prints each page size in microns: c++ -std=c++20 page_sizes.cpp $(pkg-config --cflags --libs winppd)
#include <iostream>
#include <winppd/ppd.hpp>

int main(int argc, char** argv) try {
  if (argc != 2) throw std::runtime_error("usage: page_sizes PPD");
  const auto ppd = winppd::Ppd::open(argv[1]);
  for (const auto& warning : ppd.warnings()) std::cerr << winppd::to_string(warning) << '\n';
  for (const auto& name : ppd.options("PageSize").value_or(winppd::List{})) {
    // CustomPageSize has no PaperDimension.
    if (const auto value = ppd.option_attribute("PageSize", name, "PaperDimension")) {
      const auto size = std::get<winppd::Size>(value->data);
      std::cout << name << ' ' << size.cx << " x " << size.cy << " (line " << value->line << ")\n";
    }
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
