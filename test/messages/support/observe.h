// Reads a message from a line of hexadecimal, and prints all that can be observed of it.
#include <iostream>
#include <string>
#include <vector>

#include <ros/serialization.h>

template <class M>
std::string hexOf(const M& message)
{
  std::vector<uint8_t> bytes(ros::serialization::serializationLength(message) + 1);
  ros::serialization::OStream out(bytes.data(), bytes.size());
  ros::serialization::serialize(out, message);
  const char* digits = "0123456789abcdef";
  std::string hex;
  for (size_t i = 0; i + 1 < bytes.size(); ++i) hex += {digits[bytes[i] / 16], digits[bytes[i] % 16]};
  return hex;
}

template <class M>
void observe()
{
  namespace traits = ros::message_traits;
  std::string hex;
  std::getline(std::cin, hex);
  std::vector<uint8_t> bytes;
  for (size_t i = 0; i < hex.size(); i += 2) bytes.push_back(std::stoi(hex.substr(i, 2), nullptr, 16));

  typename M::Ptr message(new M);
  std::cout << "default " << hexOf(*message) << "\n";
  std::cout << "allocated " << hexOf(M(std::allocator<void>())) << "\n";
  ros::serialization::IStream in(bytes.data(), bytes.size());
  ros::serialization::deserialize(in, *message);
  typename M::ConstPtr copy(new M(*message));
  std::cout << "sample " << hexOf(*copy) << "\n";
#ifdef CHECK_EQUALITY // gencpp gives an empty message no operator==.
  if (*copy != *message || (*copy == M()) != (hexOf(*copy) == hexOf(M()))) std::cout << "== is wrong\n";
#endif
  std::cout << *copy
            << traits::datatype<M>() << " " << traits::md5sum<M>() << " " << traits::MD5Sum<M>::static_value2 << " "
            << traits::isFixedSize<M>() << traits::hasHeader<M>() << traits::IsMessage<const M>::value << "\n"
            << traits::definition<M>() << "\n";
}
