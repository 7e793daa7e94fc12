include $(shell rospack find mk)/cmake.mk
