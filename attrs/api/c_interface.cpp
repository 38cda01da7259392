#include <cstdio>
#include <cstring>
#include <mutex>

#include "attrs/model/driver_features.hpp"
#include "winppd/settings.hpp"
#include "winppd/winppd.h"

struct winppd_s {
  winppd::Ppd ppd;
  winppd::DriverSettings settings;
  mutable std::mutex settings_mutex;
};

namespace {

using winppd::Data;
using winppd::List;

class Reply {
 public:
  Reply(uint32_t* type, void* data, uint32_t size, uint32_t* needed)
      : type_(type), data_(data), size_(size), needed_(needed) {}

  [[nodiscard]] winppd_result_t send(const std::optional<Data>& answer) const {
    return answer ? write(winppd::type_of(*answer), winppd::windows_buffer(*answer)) : WINPPD_E_INVALIDARG;
  }

  [[nodiscard]] winppd_result_t send_value(const char* attribute,
                                           const std::optional<winppd::Value>& value) const {
    if (!value) return WINPPD_E_INVALIDARG;
    const auto bytes = winppd::buffer_of(attribute, *value);
    return bytes ? write(winppd::type_of(value->data), *bytes) : WINPPD_E_FAIL;
  }

 private:
  [[nodiscard]] winppd_result_t write(winppd::Type type, const std::string& bytes) const {
    if (type_ != nullptr) *type_ = static_cast<uint32_t>(type);
    if (needed_ != nullptr) *needed_ = static_cast<uint32_t>(bytes.size());
    if (bytes.empty()) return WINPPD_S_OK;
    if (data_ == nullptr || size_ < bytes.size()) return WINPPD_E_OUTOFMEMORY;
    std::ranges::copy(bytes, static_cast<char*>(data_));
    return WINPPD_S_OK;
  }

  uint32_t* type_;
  void* data_;
  uint32_t size_;
  uint32_t* needed_;
};

// No exception may cross into C. A failed allocation is E_FAIL too: E_OUTOFMEMORY asks for a larger buffer.
template <typename Call>
winppd_result_t guarded(bool arguments_are_valid, const Call& call) noexcept {
  if (!arguments_are_valid) return WINPPD_E_INVALIDARG;
  try {
    return call();
  } catch (...) {
    return WINPPD_E_FAIL;
  }
}

// A copy, which another thread's call cannot change.
winppd::DriverSettings settings_of(const winppd_t* ppd) {
  const std::scoped_lock lock(ppd->settings_mutex);
  return ppd->settings;
}

std::optional<List> parse_multi_sz(std::string_view bytes) {
  List items;
  for (auto end = bytes.find('\0'); end != std::string_view::npos; end = bytes.find('\0')) {
    if (end == 0) return items;
    items.emplace_back(bytes.substr(0, end));
    bytes.remove_prefix(end + 1);
  }
  return std::nullopt;
}

}  // namespace

winppd_result_t winppd_open(const char* path, winppd_t** ppd, char* error, uint32_t error_size) {
  const auto explain = [&](const char* reason) {
    if (error != nullptr) std::snprintf(error, error_size, "%s", reason);
  };
  explain("");
  if (ppd != nullptr) *ppd = nullptr;
  return guarded(path != nullptr && ppd != nullptr, [&] {
    try {
      const auto opened = winppd::Ppd::open(path);
      *ppd = new winppd_t{opened, winppd::DriverSettings(opened)};
      return WINPPD_S_OK;
    } catch (const std::exception& failure) {
      explain(failure.what());
      return WINPPD_E_FAIL;
    }
  });
}

void winppd_close(winppd_t* ppd) { delete ppd; }

winppd_result_t winppd_get_global_attribute(const winppd_t* ppd, uint32_t flags, const char* attribute,
                                            uint32_t* type, void* data, uint32_t size, uint32_t* needed) {
  const Reply reply(type, data, size, needed);
  return guarded(ppd != nullptr && flags == 0, [&] {
    return attribute == nullptr ? reply.send(ppd->ppd.global_attribute_names())
                                : reply.send_value(attribute, ppd->ppd.global_attribute(attribute));
  });
}

winppd_result_t winppd_get_feature_attribute(const winppd_t* ppd, uint32_t flags, const char* feature,
                                             const char* attribute, uint32_t* type, void* data, uint32_t size,
                                             uint32_t* needed) {
  const Reply reply(type, data, size, needed);
  return guarded(ppd != nullptr && flags == 0 && feature != nullptr, [&] {
    return attribute == nullptr ? reply.send(ppd->ppd.feature_attribute_names(feature))
                                : reply.send_value(attribute, ppd->ppd.feature_attribute(feature, attribute));
  });
}

winppd_result_t winppd_get_option_attribute(const winppd_t* ppd, uint32_t flags, const char* feature,
                                            const char* option, const char* attribute, uint32_t* type,
                                            void* data, uint32_t size, uint32_t* needed) {
  const Reply reply(type, data, size, needed);
  return guarded(ppd != nullptr && flags == 0 && feature != nullptr && option != nullptr, [&] {
    if (attribute != nullptr)
      return reply.send_value(attribute, ppd->ppd.option_attribute(feature, option, attribute));
    auto names = ppd->ppd.option_attribute_names(feature, option);
    // Windows lists it, and then refuses to give it.
    if (names && option == winppd::kFormTrayOption) names->emplace_back("RequiresPageRegion");
    return reply.send(names);
  });
}

winppd_result_t winppd_enum_features(const winppd_t* ppd, uint32_t flags, char* data, uint32_t size,
                                     uint32_t* needed) {
  return guarded(ppd != nullptr && flags == 0,
                 [&] { return Reply(nullptr, data, size, needed).send(settings_of(ppd).features()); });
}

winppd_result_t winppd_enum_options(const winppd_t* ppd, uint32_t flags, const char* feature, char* data,
                                    uint32_t size, uint32_t* needed) {
  return guarded(ppd != nullptr && flags == 0 && feature != nullptr, [&] {
    const auto options = settings_of(ppd).options(feature);
    if (!options && winppd::find_driver_feature(feature) != nullptr) return WINPPD_E_NOTIMPL;
    if (options && options->empty()) return WINPPD_E_FAIL;
    return Reply(nullptr, data, size, needed).send(options);
  });
}

winppd_result_t winppd_mark_options(winppd_t* ppd, const char* job_options) {
  return guarded(ppd != nullptr, [&] {
    winppd::DriverSettings marked(ppd->ppd, job_options != nullptr ? job_options : "");
    const std::scoped_lock lock(ppd->settings_mutex);
    ppd->settings = std::move(marked);
    return WINPPD_S_OK;
  });
}

winppd_result_t winppd_get_options(const winppd_t* ppd, uint32_t flags, const char* features,
                                   uint32_t features_size, char* data, uint32_t size, uint32_t* needed) {
  return guarded(ppd != nullptr && flags == 0, [&] {
    const auto settings = settings_of(ppd);
    const auto wanted = features != nullptr ? parse_multi_sz({features, features_size}) : settings.features();
    if (!wanted) return WINPPD_E_INVALIDARG;
    List pairs;
    for (const auto& feature : *wanted) {
      if (const auto option = settings.selected_option(feature))
        pairs.insert(pairs.end(), {feature, *option});
    }
    return Reply(nullptr, data, size, needed).send(pairs);
  });
}

winppd_result_t winppd_set_options(winppd_t* ppd, uint32_t flags, const char* pairs, uint32_t pairs_size,
                                   uint32_t* result) {
  const bool is_one_flag = flags == WINPPD_RESOLVE_CONFLICT || flags == WINPPD_KEEP_CONFLICT;
  return guarded(ppd != nullptr && is_one_flag && pairs != nullptr, [&] {
    const auto items = parse_multi_sz({pairs, pairs_size});
    if (!items || items->size() % 2 != 0) return WINPPD_E_INVALIDARG;
    std::vector<winppd::SelectedOption> wanted;
    for (std::size_t i = 0; i < items->size(); i += 2) wanted.push_back({(*items)[i], (*items)[i + 1]});
    const std::scoped_lock lock(ppd->settings_mutex);
    const auto outcome = ppd->settings.set_options(wanted, static_cast<winppd::OnConflict>(flags));
    if (result != nullptr) *result = static_cast<uint32_t>(outcome);
    return WINPPD_S_OK;
  });
}

winppd_result_t winppd_why_constrained(const winppd_t* ppd, uint32_t flags, const char* feature,
                                       const char* option, char* data, uint32_t size, uint32_t* needed) {
  return guarded(ppd != nullptr && flags == 0 && feature != nullptr && option != nullptr, [&] {
    const auto reasons = settings_of(ppd).why_constrained(feature, option);
    if (!reasons) return WINPPD_E_INVALIDARG;
    List pairs;
    for (const auto& reason : *reasons) pairs.insert(pairs.end(), {reason.feature, reason.option});
    return Reply(nullptr, data, size, needed).send(pairs);
  });
}

winppd_result_t winppd_enum_constrained_options(const winppd_t* ppd, uint32_t flags, const char* feature,
                                                char* data, uint32_t size, uint32_t* needed) {
  return guarded(ppd != nullptr && flags == 0 && feature != nullptr, [&] {
    return Reply(nullptr, data, size, needed).send(settings_of(ppd).constrained_options(feature));
  });
}
