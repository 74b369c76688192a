// Uses String as if it were a std::string. With -DSTANDARD, String really is std::string, and the
// output must be the same both ways.
#ifdef STANDARD
#include <string>
typedef std::string String;
#else
#include "chip.h"
#endif

#include <algorithm>
#include <iostream>
#include <sstream>
#include <unordered_map>

template <typename T> static void show(const T &value) {
    std::cout << value << '\n';
}

static void shout(std::string &text) {
    text += '!';
}

static void show_members() {
    String text = "abc";
    text.push_back(100);
    show(text.substr(1));
    show(text.size());
    text.insert(0, "x y ");
    text.erase(std::remove(text.begin(), text.end(), ' '), text.end());
    text.insert(text.begin(), 2, '>');
    text.erase(0, 1);
    text.replace(1, 2, "-");
    text.replace(text.begin(), text.begin() + 1, "<<");
    show(text.append(text));
    show(text.find("cd") + 100 * text.rfind('a'));
    show(text.find('z') == String::npos);
    show(text.empty() ? text : text.substr(2, 3));
    show(String(text.rbegin(), text.rend()) + String(3, '-') + String("abcdef", 2));
    text = '7';
    show(std::stoi(text) + text.at(0));
}

static void show_conversions() {
    String text = std::to_string(42);
    shout(text);
    const std::string copy = text;
    show(copy + text + copy);
    show((copy == text) + 2 * ("42!" == text) + 4 * (text < copy));
    std::istringstream in("one two,three");
    in >> text;
    std::unordered_map<String, int> counts = {{text, 5}};
    show(counts["one"]);
    std::getline(in, text, ',');
    show(text);
}

#ifdef STANDARD
int main() {
    show_members();
    show_conversions();
}
#else
void setup() {
    Wire.begin();
    light_up();
    show_members();
    show_conversions();
}

void loop() {
}
#endif
